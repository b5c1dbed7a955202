# The manual is installed beside the README and the specification, so its links hold.
manualdir = $(docdir)/docs
dist_manual_DATA = \
	docs/command.md \
	docs/compressai.md \
	docs/input-files.md \
	docs/library.md \
	docs/proof.md
