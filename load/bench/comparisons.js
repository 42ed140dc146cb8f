// What is compared with what. A peer with several setups is measured in each, and its best one counts.
import { availableParallelism } from 'node:os'
import { checkEcho } from '../harness/checks.js'

const CORES = availableParallelism()
const ONE_PROCESS = { processes: 1, threads: CORES }
const CLUSTER = { processes: CORES, threads: 1 }
const BUSY_CLUSTER = { processes: CORES, threads: 2 }

const contender = (name, peer, setups) => ({ name, setups: setups.map((setup) => ({ peer, ...setup })) })

const takumi = contender('takumi', 'takumi', [ONE_PROCESS, BUSY_CLUSTER])
const satori = contender('satori with resvg', 'satori', [CLUSTER])
const sharp = contender('sharp', 'sharp', [ONE_PROCESS, CLUSTER])
const chromium = contender('warm Chromium', 'chromium', [ONE_PROCESS])
const pretext = contender('pretext', 'pretext', [CLUSTER])
const echo = { ...contender('Fastify echo', 'echo', [ONE_PROCESS, CLUSTER]), check: checkEcho }

const withShiki = ({ name, setups }, engines = ['javascript']) => ({
  name: `Shiki with ${name}`,
  setups: engines.flatMap((shiki) => setups.map((setup) => ({ ...setup, shiki }))),
})

/** The peer as it is started cold. */
export const SHIKI_SERVER = { peer: 'takumi', ...ONE_PROCESS, shiki: 'oniguruma', family: 'JetBrains Mono' }

const headline = (workload, title, peers, floor, goal) => [workload, { title, workload, peers, floor, goal }]

/** Galley's requests a second must be `floor` times the fastest peer's. */
export const HEADLINES = Object.fromEntries([
  headline('prose', '800 × 600 prose, PNG', [takumi, sharp], 4, 5),
  headline('code', '800 × 600 JavaScript, PNG', [withShiki(takumi, ['javascript', 'oniguruma'])], 4, 5),
  headline('languages', 'the same in 10 languages, mixed', [withShiki(takumi, ['javascript', 'oniguruma'])], 4, 5),
  headline('novel', 'rows of 260,000 characters of a novel', [pretext], 5, 10),
  headline('centred', 'the same, centred', [pretext], 5, 10),
  headline('japanese', 'rows of 30,000 characters of Japanese', [pretext], 4, 10),
  headline('messages', 'sizes of 1,000 messages', [pretext], 4, 10),
  headline('paragraph', 'layout of 500 characters', [echo], 0.3, 0.5),
])

export const COMPARISONS = {
  ...HEADLINES,
  'prose-others': { title: HEADLINES.prose.title, workload: 'prose', peers: [satori, chromium] },
  'code-others': {
    title: HEADLINES.code.title,
    workload: 'code',
    peers: [satori, sharp, chromium].map((peer) => withShiki(peer)),
  },
  thumbnail: { title: '320 × 240 thumbnail, PNG', workload: 'thumbnail', peers: [takumi, sharp] },
  svg: { title: '800 × 600 prose, SVG', workload: 'svg', peers: [takumi, { ...satori, name: 'satori' }] },
  chinese: { title: '800 × 600 Chinese, PNG', workload: 'chinese', peers: [takumi] },
  arabic: { title: '800 × 600 Arabic, PNG', workload: 'arabic', peers: [takumi, chromium] },
}

export const MAX_PNG_SIZE_RATIO = 1.3
export const MAX_SVG_BYTES = 150_000
export const ENGINE_MEGABYTES_AIM = 150
