# Measuring the suite: see docs/mutants.md.
measure = PYTHONDONTWRITEBYTECODE=1 $(PYTHON) $(srcdir)/conformance/mutants

mutants: bidipack-vectors$(EXEEXT)
	$(measure)/mutants.py --build .

branches: bidipack-vectors$(EXEEXT)
	$(measure)/branches.py --build .

clauses:
	$(measure)/clauses.py >clauses.tmp || { rm clauses.tmp; exit 1; }
	mv clauses.tmp $(srcdir)/docs/clauses.md

TESTS += tests/vectors/measure.py
EXTRA_DIST += \
	tests/vectors/measure.py \
	conformance/mutants/bench.py \
	conformance/mutants/branches.py \
	conformance/mutants/clauses.py \
	conformance/mutants/driver.c \
	conformance/mutants/mutants.py \
	conformance/mutants/operators.py \
	conformance/mutants/probes.h \
	conformance/mutants/quantities.py \
	conformance/mutants/reasons.py \
	conformance/mutants/schemata.py \
	conformance/mutants/source.py \
	conformance/mutants/survivors.txt \
	conformance/mutants/untaken.txt
