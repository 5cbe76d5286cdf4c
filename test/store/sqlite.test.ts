import { sqliteTarget } from './lab.js'
import { querySuite } from './query-suite.js'
import { writeSuite } from './write-suite.js'

// test/integration/postgres.test.ts runs the same suites on a server.
querySuite(sqliteTarget)
writeSuite(sqliteTarget)
