# awk -f annotate.awk NAME.acsl NAME.c: prints the source with the contracts as comments.
#
# In NAME.acsl, "= FUNCTION" opens that function's contract. "- TEXT" then opens an annotation
# that goes before the function's next line that starts with TEXT, and "+ TEXT" one that goes
# after it. "= FUNCTION wraps" marks one in which unsigned arithmetic may wrap around.
# Only comments are added, and each line keeps its number.
NR == FNR {
    if ($1 == "=")
        name[++count] = $2
    else if ($1 == "-" || $1 == "+") {
        name[++count] = ""
        side[count] = $1
        start[count] = substr($0, 3)
    } else
        text[count] = text[count] " " $0
    next
}

FNR == 1 { due = 1 }

{
    line = $0
    sub(/^ +/, "", line)
    if (name[due] != "" ? $0 ~ "^[a-z].*[ *]" name[due] "\\(" : due <= count && index(line, start[due]) == 1) {
        comment = "/*@" text[due] " */"
        $0 = side[due++] == "+" ? $0 " " comment : comment " " $0
    }
    print
}

END {
    if (due <= count) {
        print FILENAME ": no place for " name[due] start[due] > "/dev/stderr"
        exit 1
    }
}
