/** What a child asks of the axis along which its parent lines its children up. */
export interface SpanRequest {
  minimum: number
  preferred: number
  maximum: number
  /** Its share of what there is to give or take. At 0 it keeps its preferred span. */
  weight: number
}

const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0)

/**
 * Shares `total` among children. Too little is taken from each by how much it can spare, and they overflow once all
 * are at their minimum. Too much goes to those that can grow, by weight.
 */
export function tile(total: number, requests: SpanRequest[]): number[] {
  const spans = requests.map(({ preferred }) => preferred)
  const spare = total - sum(spans)
  if (spare === Infinity) return spans
  if (spare < 0) {
    const slack = requests.map(({ minimum, preferred, weight }) => (weight > 0 ? preferred - minimum : 0))
    const share = Math.min(1, -spare / sum(slack))
    return spans.map((span, index) => span - share * slack[index])
  }
  const weights = requests.map(({ preferred, maximum, weight }) => (maximum > preferred ? weight : 0))
  const perWeight = spare / (sum(weights) || 1)
  return spans.map((span, index) => Math.min(requests[index].maximum, span + perWeight * weights[index]))
}
