import { Busboy, Dicer } from '@fastify/busboy'
import { invalidField } from '../../common/errors.js'

const MAX_PARTS = 64
const MAX_FIELD_BYTES = 16 * 1024
/** All the bytes are at hand, so a parser that has not finished by then is waiting for more that will not come. */
const PATIENCE_MS = 1000

export interface Form {
  file: Buffer
  filename?: string
  /** The file's own `Content-Type`, with its parameters. */
  type?: string
  /** The other parts, which are options as the query string's are. */
  fields: [name: string, value: string][]
}

/** Busboy drops the parameters of a file's type, so its own parser of parts is asked for the headers. */
function typeOfFile(bytes: Buffer, contentType: string): Promise<string | undefined> {
  const [, quoted, bare] = /;\s*boundary=(?:"([^"]+)"|([^;\s]+))/i.exec(contentType) ?? []
  return new Promise((resolve) => {
    const giveUp = (): void => resolve(undefined)
    const parser = new Dicer({ boundary: quoted ?? bare ?? '' })
    parser.on('part', (part) => {
      part.on('header', (given) => {
        const headers = given as Partial<Record<string, string[]>>
        const isFile = /;\s*name=("file"|file\s*(;|$))/i.test(headers['content-disposition']?.[0] ?? '')
        if (isFile) resolve(headers['content-type']?.[0])
      })
      part.on('error', giveUp).resume()
    })
    parser.on('error', giveUp).on('finish', giveUp).end(bytes)
    setTimeout(giveUp, PATIENCE_MS).unref()
  })
}

/** Takes the part named `file` out of a multipart body. */
export async function parseForm(bytes: Buffer, contentType: string): Promise<Form> {
  return { ...(await readParts(bytes, contentType)), type: await typeOfFile(bytes, contentType) }
}

function readParts(bytes: Buffer, contentType: string): Promise<Form> {
  return new Promise((resolve, reject) => {
    const refuse = (message: string): void => reject(invalidField('body', message))
    const malformed = (): void => refuse('Not a valid multipart form')
    const fields: Form['fields'] = []
    let chunks: Buffer[] | undefined
    let filename: string | undefined
    try {
      const parser = new Busboy({
        headers: { 'content-type': contentType },
        limits: { parts: MAX_PARTS, fieldSize: MAX_FIELD_BYTES },
        isPartAFile: (name, _type, partFilename) => name === 'file' || partFilename !== undefined,
      })
      parser.on('file', (name, stream, partFilename) => {
        if (name !== 'file' || chunks) refuse('Give one file, in a part named "file"')
        const own: Buffer[] = (chunks = [])
        filename = partFilename || undefined
        stream.on('data', (chunk: Buffer) => own.push(chunk)).on('error', malformed)
      })
      parser.on('field', (name = '', value, _isNameCut, isValueCut) => {
        if (isValueCut) refuse(`A part other than "file" may have ${MAX_FIELD_BYTES} bytes`)
        fields.push([name, value])
      })
      parser.on('partsLimit', () => refuse(`A form may have ${MAX_PARTS} parts`))
      parser.on('error', malformed)
      parser.on('finish', () => {
        if (chunks) resolve({ file: Buffer.concat(chunks), filename, fields })
        else refuse('Give the file in a part named "file"')
      })
      parser.end(bytes)
      setTimeout(malformed, PATIENCE_MS).unref()
    } catch {
      malformed()
    }
  })
}
