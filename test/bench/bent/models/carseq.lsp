// Car sequencing with a list, bent.
use bends;
use bent, slight from bends;
use data;

function input() {
    bends.choose(bend);
    data.read(inFileName);
    n = data.nbCars;
    options = 0...data.nbOptions;
    classOf = map[c, nbOrdered in data.ordered][1..nbOrdered](c);
    needs[o in options][car in 0...n] = data.needs[classOf[car]][o];
}

function model() {
    line <- list(n);
    decisions = {line};
    constraint count(line) == n;

    for [o in options][first in 0..n - data.window[o]] {
        excess[o][first] <- max(sum[k in 0...data.window[o]](needs[o][line[first + k]]) - data.limit[o], 0);
    }
    violations <- sum[windows in excess][e in windows](e);
    objective <- violations;

    // A crowded window hurts more than in proportion.
    if (bent("crowding")) {
        objective <- sum[o in options][e in excess[o]](e + slight(pow(e, 2) / data.window[o]));
    }

    // The station with the most violations counts a little more.
    if (bent("worst")) objective <- violations + slight(max[windows in excess](sum[e in windows](e)));

    // Each change of class costs a change of tools.
    if (bent("changes")) {
        objective <- violations + slight(sum(1...n, p => classOf[line[p - 1]] != classOf[line[p]]) / n);
    }

    // Cars are promised in the order of the file.
    if (bent("promised")) {
        objective <- violations + slight(sum[car in 0...n](max(0, indexOf(line, car) - car)) / (n * n));
    }

    // Half of the first option's parts are in stock, and the rest arrive within the first quarter of the shift.
    if (bent("stock")) {
        local fitted <- array(0...n, (p, before) => before + needs[0][line[p]]);
        local nbParts = sum[need in needs[0]](need);
        constraint and(0...n, p => fitted[p] <= nbParts / 2 + 1 + 2 * nbParts * (p + 1) / n);
    }

    minimize objective;
    bends.checkChoice();
}

function output() {
    if (!bends.isSolved(lsSolution)) return;
    data.report(solFileName, violations.value, map[car in line.value](classOf[car]));
}
