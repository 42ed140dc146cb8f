import * as z from 'zod'
import { color } from './fields.js'

const options = z.strictObject({
  title: z.string().max(1000).optional().describe('Shown in the title bar. By default the `filename`.'),
  controls: z.boolean().optional().describe("Whether the title bar has a window's three buttons. By default it has."),
  radius: z.number().min(0).max(200).optional().describe("The radius of the window's corners. By default 10."),
  shadow: z
    .union([z.boolean(), z.number().min(0).max(200)], 'Give true, false, or a blur of 0 to 200 pixels')
    .optional()
    .describe('Whether the window casts a shadow, or its blur in pixels. By default one that fits the margin.'),
  margin: z.number().min(0).max(2000).optional().describe('Pixels of backdrop around the window. By default 48.'),
  backdrop: z
    .union([color, z.array(color).min(1).max(16)], 'Give a CSS colour, "transparent", or a list of 1 to 16 colours')
    .optional()
    .describe('A CSS colour, `transparent`, or a list of colours for a gradient from the top left.'),
})

export const frame = z
  .union([z.boolean(), options], 'Give true, or {title, controls, radius, shadow, margin, backdrop}')
  .describe('Sets the view in a window. The header `Galley-Origin` tells where the view lies in the picture.')
