import { dispatch } from './cli/dispatch.js'
import { commands } from './generated/commands.js'

void dispatch(process.argv.slice(2), commands)
