# Other suites state their problems with this too.
sketch_dep = declare_dependency(
  link_with: static_library('sketch', 'sketch.c', include_directories: test_root, dependencies: engine_dep),
  dependencies: engine_dep,
)

suites += {
  'suite': 'engine',
  'names': ['kinds', 'manual', 'maps', 'parts', 'resolvents', 'solver', 'structure', 'sums'],
  'sources': files('random-parts.c'),
  'uses': sketch_dep,
}
suites += {
  'suite': 'engine',
  'names': ['definitions', 'forward-backward'],
  'sources': files('definitions.c', 'random-parts.c'),
  'uses': sketch_dep,
}
suites += {'suite': 'engine', 'names': ['matrix-kinds', 'sublevel'], 'uses': sketch_dep}
suites += {'suite': 'engine', 'names': ['constrained', 'rivals', 'written', 'memory', 'long-vectors'], 'uses': sketch_dep}
suites += {
  'suite': 'engine',
  'names': ['argmin', 'calls', 'lmo', 'projections'],
  'sources': files('listed-sets.c', 'random-parts.c'),
  'uses': sketch_dep,
}
