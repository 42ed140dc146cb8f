import { fail } from './command.js'
import { figure, median } from './figures.js'

const WARM_UP_SHARE = 0.3

export function judged(name, ratio, bound) {
  const isMet = ratio <= bound
  if (!isMet) fail(`${name}: ${figure(ratio, '×')} is past ${bound}×`)
  return isMet ? 'met' : 'MISSED'
}

/** Times the small and the large case in turns, so that a busy moment slows both alike. */
export async function compareInTurns(name, [timeSmall, timeLarge], rounds, bound, names = ['small', 'large']) {
  const turns = []
  for (let round = 0; round < rounds; round++) turns.push([await timeSmall(round), await timeLarge(round)])
  const warm = turns.slice(Math.floor(WARM_UP_SHARE * rounds))
  const [small, large] = [0, 1].map((at) => median(warm.map((turn) => turn[at])))
  return {
    case: name,
    [`${names[0]}, ms`]: figure(small),
    [`${names[1]}, ms`]: figure(large),
    ratio: figure(large / small, '×'),
    'at most': `${bound}×`,
    verdict: judged(name, large / small, bound),
  }
}
