// eslint-disable-next-line @typescript-eslint/no-restricted-imports -- The compiler and the kernel share one definition.
export * from '../../formats/syntax/textmate/bytecode'
