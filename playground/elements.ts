function find<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const element = document.getElementById(id)
  if (!(element instanceof kind)) throw new Error(`The page has no ${kind.name} with the id ${id}.`)
  return element
}

/** The parts of index.html that the scripts touch. */
export const page = {
  apiKey: find('api-key', HTMLInputElement),
  options: find('options', HTMLElement),
  preview: find('preview', HTMLSelectElement),
  output: find('output', HTMLSelectElement),
  charset: find('charset', HTMLSelectElement),
  font: find('font', HTMLSelectElement),
  fontSize: find('font-size', HTMLInputElement),
  language: find('language', HTMLSelectElement),
  theme: find('theme', HTMLSelectElement),
  wrap: find('wrap', HTMLSelectElement),
  width: find('width', HTMLInputElement),
  lineNumbers: find('line-numbers', HTMLInputElement),
  text: find('text', HTMLTextAreaElement),
  filename: find('filename', HTMLElement),
  samples: find('samples', HTMLElement),
  open: find('open', HTMLButtonElement),
  file: find('file', HTMLInputElement),
  stage: find('stage', HTMLElement),
  sheet: find('sheet', HTMLElement),
  image: find('image', HTMLImageElement),
  handle: find('handle', HTMLElement),
  size: find('size', HTMLElement),
  position: find('position', HTMLElement),
  error: find('error', HTMLElement),
  warnings: find('warnings', HTMLElement),
  png: find('png', HTMLButtonElement),
  svg: find('svg', HTMLButtonElement),
  curl: find('curl', HTMLElement),
  copy: find('copy', HTMLButtonElement),
}
