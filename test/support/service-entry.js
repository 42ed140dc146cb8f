// What `galley serve` does, with the choice of another engine.
import { serve } from '../../dist/src/app.js'
import { readSettings } from '../../dist/src/server/settings.js'

await serve({ ...readSettings(process.env), engineModule: process.argv[2] })
