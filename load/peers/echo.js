export const start = () => ({ answer: (body) => body })
