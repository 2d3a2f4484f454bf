suites += {'suite': 'linear', 'names': ['operators', 'products'], 'uses': linear_dep}
