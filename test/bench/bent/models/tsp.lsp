// Travelling salesman, bent.
use bends;
use bent, slight from bends;
use data;

function input() {
    bends.choose(bend);
    data.read(inFileName);
    n = data.nbCities;
    // No best tour is longer than the one in the order of the file.
    longEnough = sum[c in 0...n](data.distance[c][(c + 1) % n]);
}

function leg(p) {
    return data.distance[tour[p - 1]][tour[p]];
}

function model() {
    tour <- list(n);
    decisions = {tour};
    constraint count(tour) == n;

    local home <- data.distance[tour[n - 1]][tour[0]];
    tourLength <- sum(1...n, p => leg(p)) + home;
    objective <- tourLength;

    // The salesman tires with every visit.
    if (bent("position")) objective <- sum(1...n, p => leg(p) * (1 + slight(p / n))) + home;

    // Roads fill up as the day goes on.
    if (bent("traffic")) {
        local clock <- array(1...n, (p, now) => now + leg(p) * (1 + slight(min(1, now / longEnough))));
        objective <- clock[n - 2] + home;
    }

    // Customers like to be visited early.
    if (bent("latency")) {
        local arrival <- array(1...n, (p, now) => now + leg(p));
        objective <- tourLength + slight(sum(0...n - 1, p => arrival[p]) / n);
    }

    // The longest leg sizes the battery.
    if (bent("longest")) objective <- tourLength + slight(max(1...n, p => leg(p)));

    // Visits after closing time are dear.
    if (bent("closing")) {
        local arrival <- array(1...n, (p, now) => now + leg(p));
        objective <- tourLength + 100 * sum(0...n - 1, p => max(0, arrival[p] - longEnough));
    }

    minimize objective;
    bends.checkChoice();
}

function output() {
    if (!bends.isSolved(lsSolution)) return;
    data.report(solFileName, tourLength.value, tour.value);
}
