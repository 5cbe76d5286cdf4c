import { expect, it } from 'vitest'
import { ALL_PARTS, CREATE, HOSTILE, reportWorkspace } from './report-packages.js'

it('gives the same bytes wherever the package lies', () => {
  const space = reportWorkspace()
  space.ok(`${CREATE} ${ALL_PARTS}`)
  const page = space.ok('report p')
  expect(page).toContain('refpkg update p ')
  expect(space.ok(['report', space.path('p')])).toBe(page)
})

it('shows the model, the findings and what can be undone or redone', () => {
  const space = reportWorkspace()
  space.ok(`${CREATE} ${ALL_PARTS}`)
  space.ok('update p --metadata a=1')
  space.ok('update p --metadata b=2')
  space.ok('rollback p')
  const page = space.ok('report p')
  expect(page).toMatch(/gamma, alpha 0.45, 4 categories/)
  expect(page).toMatch(/<span class="tag error">/)
  expect(page).toMatch(/b=2.*can be redone[^]*a=1.*can be undone/)
})

it("escapes a stranger's text wherever it stands", () => {
  const space = reportWorkspace(3, HOSTILE)
  space.ok([...`${CREATE} ${ALL_PARTS} -d`.split(' '), HOSTILE])
  space.ok(['update', 'p', '--metadata', `${HOSTILE}=x`])
  expect(space.ok('report p')).not.toContain('<img')
})

it('shows the rest of a package whose tree has been changed', () => {
  const space = reportWorkspace()
  space.ok(`${CREATE} ${ALL_PARTS}`)
  space.write('p/tree.nwk', '(a,b,c);\n')
  expect(space.ok('report p')).toMatch(/Not shown: tree has changed[^]*alpha 0.45/)
})

it('opens at the rank that is asked for, and names the ranks if it is not one', () => {
  const space = reportWorkspace()
  space.ok(`${CREATE} ${ALL_PARTS}`)
  expect(space.ok('report p --rank Phylum')).toContain('<option selected>phylum')
  expect(space.refused('report p --rank family')).toMatch(/Its ranks are root, phylum, genus/)
})
