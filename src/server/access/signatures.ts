import { createHmac, timingSafeEqual } from 'node:crypto'
import { GalleyError } from '../../common/errors.js'
import { queryOf } from '../intake/query.js'

export const SIGNATURE_PARAMETERS = ['expires', 'signer', 'signature']

export interface Grant {
  owner: string
  /** Seconds since the epoch. */
  expires: number
}

function mac(key: string, message: unknown[]): string {
  return createHmac('sha256', key).update(JSON.stringify(message)).digest('base64url')
}

/** Names a signing key and an owner in a URL, and reveals neither. */
function signerOf(key: string, owner: string): string {
  return mac(key, ['signer', owner]).slice(0, 16)
}

/** Covers decoded values in sorted order, so that a proxy may reorder or re-escape the query. */
function signatureOf(key: string, path: string, query: URLSearchParams): string {
  const signed = new URLSearchParams(query)
  signed.delete('signature')
  signed.sort()
  return mac(key, ['url', path, [...signed]])
}

/** Issues and checks URLs that stand in for an API key. They stop working when either of their keys is withdrawn. */
export class Signatures {
  private readonly signers = new Map<string, { key: string; owner: string }>()

  constructor(
    private readonly keys: string[],
    owners: string[],
  ) {
    for (const key of keys) for (const owner of owners) this.signers.set(signerOf(key, owner), { key, owner })
  }

  sign(path: string, options: URLSearchParams, { owner, expires }: Grant): string {
    const key = this.keys.at(0)
    if (key === undefined) throw new GalleyError('not_found', 'This server signs no URLs. Set GALLEY_SIGNING_KEYS.')
    const query = new URLSearchParams([...options, ['expires', String(expires)], ['signer', signerOf(key, owner)]])
    query.append('signature', signatureOf(key, path, query))
    return `${path}?${query.toString()}`
  }

  /** Gives nothing for a URL that is not signed, and throws `bad_signature` for one that is wrongly signed. */
  verify(url: string): Grant | undefined {
    const query = queryOf(url)
    if (!SIGNATURE_PARAMETERS.some((name) => query.has(name))) return undefined
    const signer = this.signers.get(query.get('signer') ?? '')
    const given = Buffer.from(query.getAll('signature').join())
    const wanted = Buffer.from(signer ? signatureOf(signer.key, url.split('?', 1)[0], query) : '')
    if (!signer || given.length !== wanted.length || !timingSafeEqual(given, wanted)) {
      throw new GalleyError('bad_signature', 'This URL was altered, or its key was withdrawn. Have it signed again.')
    }
    const expires = Number(query.get('expires'))
    if (expires * 1000 > Date.now()) return { owner: signer.owner, expires }
    throw new GalleyError('bad_signature', 'This URL has expired. Have it signed again.')
  }
}
