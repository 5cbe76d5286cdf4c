#!/usr/bin/env node
import { createRequire } from 'node:module'

// A CommonJS bundle starts in half the time of the same code as modules.
createRequire(import.meta.url)('../dist/bundle/cli.cjs')
