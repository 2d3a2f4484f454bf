suites += {
  'suite': 'formula',
  'names': ['language', 'refusals', 'functions', 'registry', 'schedule', 'typed-operator', 'fusion', 'growth', 'scripts', 'structured'],
  'uses': formula_dep,
}
