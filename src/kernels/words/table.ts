// eslint-disable-next-line @typescript-eslint/no-restricted-imports -- The cache and the kernel share one definition.
export * from '../../layout/word-table'
