import { defineConfig } from 'vitest/config'

const patient = { testTimeout: 120_000, hookTimeout: 120_000 }

export default defineConfig({
  test: {
    projects: [
      { test: { ...patient, name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/system/**'] } },
      // These need Chromium, librsvg, Redis, nginx or Unicode's test data on the machine.
      { test: { ...patient, name: 'system', include: ['test/system/**/*.test.ts'], fileParallelism: false } },
    ],
  },
})
