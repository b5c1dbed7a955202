# The paper's data plots. `draw` makes the .dat files, and sets `names` to two sets of latents.
set terminal svg size 640,400 font "sans-serif,13" background "white" noenhanced
set border 3 linecolor "#555555"
set tics nomirror
set grid linetype 1 linecolor "#e4e4e4"
set samples 60

# Colours that stay apart for colour-blind readers.
set linetype 1 linecolor "#d55e00" linewidth 2 pointtype 7 pointsize 0.6
set linetype 2 linecolor "#e69f00" linewidth 2 pointtype 5 pointsize 0.6
set linetype 3 linecolor "#009e73" linewidth 2 pointtype 9 pointsize 0.7
set linetype 4 linecolor "#0072b2" linewidth 2 pointtype 13 pointsize 0.7

# Eq. 22 in percent, for a row of our Table III.
factor(row, column) = word(system(sprintf("sed -n %dp factors.dat", row)), column)
array label[4]
array alpha[4]
array beta[4]
do for [row = 1:4] {
    label[row] = factor(row, 1) . " " . factor(row, 2)
    alpha[row] = real(factor(row, 3))
    beta[row] = real(factor(row, 4))
}
log2(x) = log(x) / log(2)
W(row, b) = 100 * (alpha[row] * log2(b) + beta[row]) / b

set output "overhead-size.svg"
set title "Overhead by eq. 22 (lines) and in real frames (points)"
set logscale xy
set xlabel "mean bytes a stream"
set ylabel "overhead, %"
plot [10:10000] [0.01:50] for [row = 1:4] W(row, x) linetype row title label[row], \
    for [row = 1:4] "frames.dat" using 2:($1 == row ? $3 : NaN) linetype row notitle

set output "overhead-streams.svg"
set title "Overhead by eq. 1 with fr and rtc, for frames of four sizes"
set logscale x 2
set xlabel "streams"
set key bottom right
plot [4:4096] [0.001:10] for [i = 1:4] W(4, 10.0 ** (i + 2) / x) linetype i \
    title word("1 10 100 1,000", i) . " kB"

set output "redundancy-mean.svg"
set title "Redundancy of an index of 128 log2-normal sizes"
unset logscale
set xlabel "log2 of the mean size"
set ylabel "bits an entry point above the entropy"
set key top center maxrows 2 samplen 2
at(sigma, y) = abs(column(1) - sigma) < 1e-9 ? y : NaN
plot [4:20] [0:4] \
    "means.dat" using 2:(at(0.2, $4)) with linespoints linetype 1 title "bic, σ 0.2", \
    "" using 2:(at(0.4, $4)) with linespoints linetype 2 title "bic, σ 0.4", \
    "" using 2:(at(0.2, $3)) with linespoints linetype 3 title "rtc, σ 0.2", \
    "" using 2:(at(0.4, $3)) with linespoints linetype 4 title "rtc, σ 0.4"

set output "redundancy-sigma.svg"
set title "Redundancy, averaged over mean sizes of 16 bytes to 1 MiB"
set xlabel "σ, the deviation of log2 of the size"
set key top right maxrows auto
plot [0:1.02] [0:5] "sigmas.dat" using 1:3 with linespoints linetype 1 title "bic", \
    "" using 1:4 with lines linecolor "black" dashtype 2 title "eq. 21", \
    "" using 1:2 with linespoints linetype 4 title "rtc"

# On a logarithmic axis, eq. 17 is a normal bell.
bell(z, mu, sigma) = exp(-(z - mu) ** 2 / (2 * sigma ** 2)) / (sigma * sqrt(2 * pi))
width = 0.5

set terminal svg size 800,360 font "sans-serif,13" background "white" noenhanced
set output "sizes.svg"
set multiplot layout 1,2
set xlabel "log2 of the bytes in a stream"
set ylabel "streams, of 128"
set style fill solid border linecolor "white"
set boxwidth width
set offsets 0, 0, graph 0.25, 0
do for [name in names] {
    stats name . ".dat" using (log2($1)) name "LOG" nooutput
    set title name
    plot [-0.5:15] [0:*] name . ".dat" using (floor(log2($1) / width + 0.5) * width):(1) \
        smooth frequency with boxes linecolor "#8ec5ec" title "measured", \
        LOG_records * width * bell(x, LOG_mean, LOG_ssd) linetype 1 title "log2-normal fit"
}
unset multiplot
