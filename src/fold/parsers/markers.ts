import { RANK, type RegionSet } from './regions.js'

const MARKER =
  /(?:(?:\/\/|\/\*|<!--|--|;+|%|#) {0,4}#|#(?:pragma)? ?|\/\/)(end ?)?region\b|(?:\/\/|#) ?<(\/)?editor-fold\b/iy

/** Pairs `#region` with `#endregion`, in their usual spellings. One without a partner makes no fold. */
export class RegionMarkers {
  private readonly open: number[] = []

  constructor(private readonly regions: RegionSet) {}

  /** Notes the marker that starts at `offset`, and says whether there is one. */
  read(offset: number): boolean {
    MARKER.lastIndex = offset
    const match = MARKER.exec(this.regions.source.text)
    if (!match) return false
    const closes = match[1] ?? match[2]
    if (!closes) this.open.push(offset)
    else if (this.open.length > 0) this.regions.add(this.open.pop()!, MARKER.lastIndex, 'region', RANK.highest)
    return true
  }
}
