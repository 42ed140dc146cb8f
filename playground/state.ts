// What is being shown. The controls and the picture's keys change it, and the picture follows.
import type { ViewOptions } from '../src/client/index.js'
import { page } from './elements.js'
import type { Warnings } from './notices.js'

export type View = ViewOptions & { text: string; width: number; collapse: { lines: number[] } }

export interface Caret {
  offset: number
  bias: 'forward' | 'backward'
  line: number
  column: number
  goalX?: number
}

interface State {
  /** Replaced and never changed, so that a reply can be told to be about an earlier one. */
  view: View
  output: 'view' | 'frame' | 'thumbnail' | 'minimap'
  /** The selection runs from `anchor` to the caret. */
  selection?: { anchor: number; caret: Caret }
  /** What the service said when it read the file, for as long as the text is that file's. */
  fileWarnings?: Warnings
}

export const state: State = {
  view: { text: '', width: page.width.valueAsNumber, collapse: { lines: [] } },
  output: 'view',
}

const listeners: (() => void)[] = []

export function onChange(listener: () => void): void {
  listeners.push(listener)
}

export function update(change: Partial<State>): void {
  Object.assign(state, change)
  for (const listener of listeners) listener()
}

export function updateView(change: Partial<View>, rest: Partial<State> = {}): void {
  update({ view: { ...state.view, ...change }, ...rest })
}

export function selectedRange(): { start: number; end: number } | undefined {
  if (!state.selection) return undefined
  const { anchor, caret } = state.selection
  const [start, end] = [Math.min(anchor, caret.offset), Math.max(anchor, caret.offset)]
  return start < end ? { start, end } : undefined
}

export const isThumbnail = (): boolean => state.output === 'thumbnail' || state.output === 'minimap'

/** A view as the service takes it. Only source has folds. */
export function requestOf({ collapse, ...view }: View): Omit<View, 'collapse'> & Pick<ViewOptions, 'collapse'> {
  return view.preview === undefined ? { ...view, collapse } : view
}
