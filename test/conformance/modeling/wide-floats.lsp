// expect: 1 violated=0
function model() {
    x <- float(0, 1e20);
    y <- float(0, 1e20);
    gap <- x - y;
    apart <- gap >= 100;
    constraint apart;
    maximize 2 * y - x;
}
function param() { lsIterationLimit = 20000; lsNbThreads = 1; }
function output() { println(lsSolution.status == "FEASIBLE" || lsSolution.status == "OPTIMAL", " violated=", apart.isViolated()); }
