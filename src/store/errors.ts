import { GalleyError } from '../common/errors.js'

/** The same for an absent, expired or foreign document, so that a reply never reveals another owner's ids. */
export function notFound(): GalleyError {
  return new GalleyError('not_found', 'No document has this id; it may have expired. Upload the text again.')
}

export function versionConflict(sent: number, current: number): GalleyError {
  return new GalleyError(
    'version_conflict',
    `version: the document is at version ${current}, not ${sent}. Fetch it again and redo the edit.`,
  )
}

export function storeFull(setting: string): GalleyError {
  return new GalleyError(
    'store_full',
    `The store is full. Delete documents or fonts, wait for some to expire, or raise ${setting}.`,
  )
}
