import * as z from 'zod'
import { ERROR_STATUS, type ErrorCode } from '../common/errors.js'

const codes = Object.keys(ERROR_STATUS) as ErrorCode[]

/** An error, as RFC 9457 shapes it. */
export const problem = z.object({
  type: z.string().describe('Always `about:blank`. `code` tells problems apart.'),
  title: z.string().describe('The name of the HTTP status.'),
  status: z.int().describe('The HTTP status.'),
  code: z.enum(codes).describe('A stable name to branch on.'),
  detail: z.string().describe('The cause and the mend, for people. Its wording may change.'),
  errors: z
    .array(
      z.object({
        path: z.string().describe('The field, such as `spans.2.color`. Empty for the request as a whole.'),
        message: z.string().describe('What is wrong with it.'),
      }),
    )
    .optional()
    .describe('With `invalid_request`: the first few wrong fields.'),
})

export type Problem = z.output<typeof problem>
