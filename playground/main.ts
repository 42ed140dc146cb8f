import { startCaret } from './caret.js'
import { startControls } from './controls.js'
import { startEditor } from './editor.js'
import { startExports } from './exports.js'
import { startPicture } from './picture.js'
import { startWidthHandle } from './width-handle.js'

startPicture()
startCaret()
startExports()
startWidthHandle()
startControls()
// Last, because its first sample sets all the others going.
startEditor()
