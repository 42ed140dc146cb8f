import * as z from 'zod'
import { fontsReply, languagesReply, themesReply } from '../src/contract/replies.js'
import { sendResult } from '../src/server/replies/results.js'
import { defineRoute, type Route } from '../src/server/route.js'

function catalogue(operation: 'fonts' | 'languages' | 'themes', summary: string, reply: z.ZodType): Route {
  return defineRoute({
    method: 'GET',
    url: `/v1/${operation}`,
    operationId: operation,
    tag: 'Catalogues',
    summary,
    request: z.strictObject({}),
    reply,
    handle: async (call, { jobs }) => sendResult(call.reply, await jobs.run({ operation }, call.ticket)),
  })
}

export const fonts = catalogue('fonts', 'List the font families', fontsReply)
export const languages = catalogue('languages', 'List the languages', languagesReply)
export const themes = catalogue('themes', 'List the themes', themesReply)
