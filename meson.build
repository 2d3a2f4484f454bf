project(
  'ipsa-studio',
  'c',
  version: '1.0.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'buildtype=debugoptimized', 'warning_level=2'],
)

app_id = 'org.ipsa.Studio'
cc = meson.get_compiler('c')
gnome = import('gnome')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DIPSA_VERSION="@0@"'.format(meson.project_version()),
  '-DIPSA_APP_ID="@0@"'.format(app_id),
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  # Nothing reads errno after sqrt and its kin, and the check keeps loops from being vectorised.
  '-fno-math-errno',
  # A product is rounded before it is added, on every processor. Exact sums rest on that, and so
  # does a·b − a·b = 0. Code that wants one rounding calls fma().
  '-ffp-contract=off',
  '-fopenmp-simd',
  language: 'c',
)

# What only some C libraries have. The code has a plain way to do without each.
extensions = {'mallopt': 'malloc.h', 'on_exit': 'stdlib.h', 'O_TMPFILE': 'fcntl.h'}
foreach name, header : get_option('extensions') ? extensions : {}
  if cc.has_header_symbol(header, name, args: '-D_GNU_SOURCE')
    add_project_arguments('-DHAVE_' + name.to_upper(), language: 'c')
  endif
endforeach
if host_machine.system() == 'darwin'
  # POSIX's st_ctim has another name there, and lgamma_r() is declared only on request.
  add_project_arguments('-Dst_ctim=st_ctimespec', '-D_REENTRANT', language: 'c')
endif

# Every target under src/ compiles with these.
source_args = [
  '-Wconversion',
  '-Wformat=2',
  '-Wmissing-prototypes',
  '-Wold-style-definition',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wvla',
  '-Wwrite-strings',
]
if get_option('strict')
  source_args += '-Werror'
endif

# For loops whose branches should become vector selections.
vector_args = ['-fno-trapping-math']

libm = cc.find_library('m')
gio = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
# Fedora's OpenBLAS has no pkg-config file, and Homebrew's has LAPACKE inside it.
openblas = dependency('openblas', method: 'pkg-config', include_type: 'system', required: false)
if not openblas.found()
  openblas = cc.find_library('openblas')
endif
lapacke = dependency(
  'lapacke',
  include_type: 'system',
  required: not cc.has_function('LAPACKE_dsyevd', dependencies: openblas),
)
# OpenBLAS comes first, or GSL binds to its own slow CBLAS.
numerics = [openblas, lapacke, dependency('gsl', version: '>= 2.7', include_type: 'system')]
glpk = cc.find_library('glpk', has_headers: 'glpk.h')
fftw = dependency('fftw3', include_type: 'system')
suitesparse = [cc.find_library('cholmod'), cc.find_library('umfpack')]
klu = cc.find_library('klu')
gmp = dependency('gmp', include_type: 'system')
images = [
  dependency('libpng', include_type: 'system'),
  dependency('libjpeg', include_type: 'system'),
]
sleef = host_machine.cpu_family() == 'x86_64' ? dependency('sleef', include_type: 'system') : []
json_glib = dependency('json-glib-1.0', include_type: 'system')
matio = dependency('matio', include_type: 'system')
workbooks = [
  dependency('libzip', include_type: 'system'),
  dependency('expat', include_type: 'system'),
]
pangocairo = dependency('pangocairo', include_type: 'system')
if get_option('window')
  adwaita = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')
  source_view = dependency('gtksourceview-5', version: '>= 5.6', include_type: 'system')
  md4c = dependency('md4c', version: '>= 0.4.8', include_type: 'system')
endif

subdir('data')
if get_option('window')
  subdir('ui')
endif
subdir('src')
if get_option('tests')
  subdir('tests')
endif
