suites += {
  'suite': 'preset',
  'names': ['reader', 'edit', 'code', 'faults', 'text-data', 'tables', 'binary-data', 'octave-data', 'archives', 'images', 'paste', 'gallery'],
  'sources': files('loading.c', 'packing.c', 'scratch.c'),
  'uses': preset_dep,
}
suites += {
  'suite': 'preset',
  'names': ['examples', 'limits'],
  'sources': files('scratch.c'),
  'uses': experiment_dep,
}
