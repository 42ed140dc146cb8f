import { Busboy } from '@fastify/busboy'
import { invalidField } from '../../common/errors.js'

const MAX_PARTS = 64
const MAX_FIELD_BYTES = 16 * 1024

export interface Form {
  file: Buffer
  filename?: string
  /** The other parts, which are options as the query string's are. */
  fields: [name: string, value: string][]
}

/** Takes the part named `file` out of a multipart body. */
export function parseForm(bytes: Buffer, contentType: string): Promise<Form> {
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
        else refuse('Give the text in a part named "file"')
      })
      parser.end(bytes)
      // All the bytes are at hand, so a parser that has not finished by then is waiting for more that will not come.
      setTimeout(malformed, 1000).unref()
    } catch {
      malformed()
    }
  })
}
