// Permutation flow shop, bent.
use bends;
use bent, slight from bends;
use data;

function input() {
    bends.choose(bend);
    data.read(inFileName);
    n = data.nbJobs;
    // No best order takes longer than the one in the file.
    longEnough = makespanOf(0...n);
}

function makespanOf(jobs) {
    local free[m in -1...data.nbMachines] = 0;
    for [j in jobs][m in 0...data.nbMachines] free[m] = max(free[m], free[m - 1]) + data.duration[m][j];
    return free[data.nbMachines - 1];
}

function work(m, p) {
    // Machines slow down with every job.
    if (bent("wear")) return data.duration[m][order[p]] * (1 + slight(p / n));
    return data.duration[m][order[p]];
}

function model() {
    order <- list(n);
    decisions = {order};
    constraint count(order) == n;

    // A job may be held back before the first machine.
    if (bent("wait")) {
        local wait <- array[j in 0...n](int(0, 10));
        finish[0] <- array(0...n, (p, before) => before + wait[order[p]] + work(0, p));
    } else finish[0] <- array(0...n, (p, before) => before + work(0, p));
    for [m in 1...data.nbMachines] {
        finish[m] <- array(0...n, (p, before) => max(before, finish[m - 1][p]) + work(m, p));
    }

    local done <- finish[data.nbMachines - 1];
    local makespan <- done[n - 1];
    objective <- makespan;

    // Each job is better done early.
    if (bent("flowtime")) objective <- makespan + slight(sum(0...n, p => done[p]) / n);

    // Jobs that miss the lorry are dear.
    if (bent("deadline")) objective <- makespan + 100 * sum(0...n, p => max(0, done[p] - longEnough));

    // The first job of the file is urgent.
    if (bent("urgent")) objective <- makespan + slight(done[indexOf(order, 0)]);

    // Later hours cost more.
    if (bent("monotone")) objective <- makespan + slight(pow(makespan, 2) / longEnough);

    minimize objective;
    bends.checkChoice();
}

function output() {
    if (!bends.isSolved(lsSolution)) return;
    data.report(solFileName, makespanOf(order.value), order.value);
}
