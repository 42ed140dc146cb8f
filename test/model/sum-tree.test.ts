import fc from 'fast-check'
import { expect, test } from 'vitest'
import { SumTree } from '../../src/model/sum-tree.js'
import { runs } from '../support/property.js'

const step = fc.record({
  kind: fc.constantFrom('splice', 'hide', 'show'),
  at: fc.nat(),
  count: fc.constantFrom(0, 1, 5, 40, 1500),
  added: fc.constantFrom(0, 1, 40, 1200),
})

test('agrees with a plain list through any splices and hiding', () => {
  fc.assert(
    fc.property(fc.array(step, { maxLength: 12, size: 'max' }), (steps) => {
      let made = 0
      const make = (count: number) =>
        Array.from({ length: count }, () => ({ id: made, value: (made++ * 7) % 5, hidden: false }))
      const list = make(1100)
      const valuesOf = (entries: typeof list) => entries.flatMap(({ value, id }) => [value, id])
      const tree = new SumTree(
        { count: 2, sums: 1 },
        valuesOf(list),
        list.map(({ id }) => id),
      )
      for (const { kind, at, count, added } of steps) {
        const start = at % (list.length + 1)
        const end = Math.min(list.length, start + count)
        if (kind === 'splice') {
          const entries = make(added)
          list.splice(start, end - start, ...entries)
          tree.splice(
            start,
            end - start,
            valuesOf(entries),
            entries.map(({ id }) => id),
          )
        } else {
          for (const entry of list.slice(start, end)) entry.hidden = kind === 'hide'
          tree.setHidden(start, end, kind === 'hide')
        }
        const sums = [0]
        for (const { value, hidden } of list) sums.push(sums.at(-1)! + (hidden ? 0 : value))
        expect(tree.allItems()).toEqual(list.map(({ id }) => id))
        expect(tree.total(1)).toBe(Math.max(0, ...list.filter(({ hidden }) => !hidden).map(({ id }) => id)))
        for (const index of [0, start, list.length >> 1, list.length].filter((index) => index <= list.length)) {
          expect(tree.sumBefore(index, 0)).toBe(sums[index])
          expect(tree.find(0, sums[index])).toBe(sums.lastIndexOf(sums[index]))
        }
      }
    }),
    runs(60),
  )
})
