// Quadratic assignment, bent.
use bends;
use bent, slight from bends;
use data;

function input() {
    bends.choose(bend);
    data.read(inFileName);
    facilities = 0...data.size;
    // No best layout costs more than the one in the order of the file.
    dearEnough = sum[a in facilities][b in facilities](data.flow[a][b] * data.distance[a][b]);
}

function trafficFrom(a) {
    return sum[b in facilities](data.flow[a][b] * data.distance[site[a]][site[b]]);
}

function model() {
    site <- list(data.size);
    decisions = {site};
    constraint count(site) == data.size;

    cost <- sum[a in facilities][b in facilities](data.flow[a][b] * data.distance[site[a]][site[b]]);
    objective <- cost;

    // The busiest facility counts a little more.
    if (bent("busiest")) objective <- cost + slight(max[a in facilities](trafficFrom(a)));

    // Each facility's traffic has an overhead that grows ever more slowly.
    if (bent("overhead")) objective <- sum[a in facilities](trafficFrom(a) + slight(sqrt(trafficFrom(a))));

    // Traffic beyond a facility's budget is dear.
    if (bent("budget")) objective <- cost + 100 * sum[a in facilities](max(0, trafficFrom(a) - dearEnough));

    // Facilities on consecutive sites share a wall, and disturb each other by their flow.
    if (bent("walls")) {
        local tenant[s in facilities] <- indexOf(site, s);
        objective <- cost + slight(sum[s in 1...data.size](data.flow[tenant[s - 1]][tenant[s]]));
    }

    minimize objective;
    bends.checkChoice();
}

function output() {
    if (!bends.isSolved(lsSolution)) return;
    data.report(solFileName, cost.value, site.value);
}
