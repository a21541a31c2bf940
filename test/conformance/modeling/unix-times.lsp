// expect: 0
function model() {
    s[0...5] <- float(1700000000, 1700001800);
    for [i in 1...5] constraint s[i - 1] + 600 <= s[i];
    minimize s[4];
}
function param() { lsIterationLimit = 20000; lsNbThreads = 1; lsVerbosity = 0; }
function output() { println(lsSolution.status == "FEASIBLE" || lsSolution.status == "OPTIMAL"); }
