plots_sources = files(
  'axes.c',
  'canvas.c',
  'chart-control.c',
  'chart-histogram.c',
  'chart-pareto.c',
  'plot-chromaticity.c',
  'plot-defects.c',
  'plot-dimming.c',
  'plot-edid.c',
  'plot-grey-scale.c',
  'plot-inrush.c',
  'plot-link.c',
  'plot-luminance.c',
  'plot-response.c',
  'plot-viewing.c',
  'plot-warmup.c',
  'plots.c',
  'spectral-locus.c',
)

plots_dep = declare_dependency(
  link_with: static_library('plots', plots_sources, c_pch: '../../drivers/base/pch/gio-pch.h', dependencies: [words_dep, pangocairo_dep, m_dep]),
  include_directories: include_directories('.'),
  dependencies: [words_dep, pangocairo_dep],
)
