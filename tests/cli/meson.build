# Only glibc's locales are made this way; other systems bring their own.
decimal_comma_locale = []
if cc.has_header('gnu/libc-version.h')
  decimal_comma_locale = custom_target(
    output: 'de_DE.UTF-8',
    command: [find_program('localedef'), '-i', 'de_DE', '-f', 'UTF-8', '@OUTDIR@/de_DE.UTF-8'],
  )
endif
ipsa_in_locale = executable('ipsa-in-locale', 'ipsa-in-locale.c', dependencies: cli_dep)

suites += {
  'suite': 'cli',
  'names': ['cases', 'command', 'plot', 'quantities', 'released', 'study', 'vectors'],
  'sources': files('launch.c', '../preset/scratch.c'),
  'uses': [base_dep, json_glib],
  'depends': [ipsa, ipsa_in_locale, decimal_comma_locale],
}
