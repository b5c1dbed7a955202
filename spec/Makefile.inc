specdir = $(docdir)/spec
dist_spec_DATA = \
	spec/01-bits.md \
	spec/02-rtc.md \
	spec/03-index.md \
	spec/04-table.md \
	spec/05-coder.md \
	spec/06-term.md \
	spec/07-mixed.md \
	spec/08-frame.md \
	spec/09-gaussian.md \
	spec/10-file.md \
	spec/11-limits.md \
	spec/12-protocol.md \
	spec/13-own.md \
	spec/README.md \
	spec/errata.md \
	spec/example.md
