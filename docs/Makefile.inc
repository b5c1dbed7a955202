# The manual is installed beside the README and the specification, so its links hold.
manualdir = $(docdir)/docs
dist_manual_DATA = \
	docs/architecture.md \
	docs/clauses.md \
	docs/command.md \
	docs/compressai.md \
	docs/conformance.md \
	docs/decoders.md \
	docs/exports.md \
	docs/fuzzing.md \
	docs/input-files.md \
	docs/library.md \
	docs/mutants.md \
	docs/own-coder.md \
	docs/performance.md \
	docs/proof.md \
	docs/python.md \
	docs/quantities.md \
	docs/results.md \
	docs/robustness.md \
	docs/vectors.md

figuresdir = $(docdir)/docs/figures
dist_figures_DATA = \
	docs/figures/frame.svg \
	docs/figures/overhead-size.svg \
	docs/figures/overhead-streams.svg \
	docs/figures/redundancy-mean.svg \
	docs/figures/redundancy-sigma.svg \
	docs/figures/sizes.svg

# The figures are kept, so only `make figures` needs gnuplot.
EXTRA_DIST += docs/figures/draw docs/figures/plots.gp
figures: bidipack$(EXEEXT)
	$(srcdir)/docs/figures/draw ./bidipack$(EXEEXT) $(srcdir)/docs/figures
