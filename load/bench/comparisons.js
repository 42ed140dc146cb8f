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

/** Galley's requests a second must be `floor` times the peer's. */
export const HEADLINES = {
  prose: { title: '800 × 600 prose, PNG', workload: 'prose', peers: [takumi], floor: 3, goal: 5 },
  code: {
    title: '800 × 600 JavaScript, PNG',
    workload: 'code',
    peers: [withShiki(takumi, ['javascript', 'oniguruma'])],
    floor: 3,
    goal: 5,
  },
  novel: { title: 'rows of a 260,000-character novel', workload: 'novel', peers: [pretext], floor: 5, goal: 10 },
  paragraph: { title: 'layout of 500 characters', workload: 'paragraph', peers: [echo], floor: 0.2, goal: 0.5 },
}

export const COMPARISONS = {
  ...HEADLINES,
  'prose-others': { title: HEADLINES.prose.title, workload: 'prose', peers: [satori, sharp, chromium] },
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
