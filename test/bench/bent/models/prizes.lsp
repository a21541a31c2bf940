// Prize collecting with a mixed fleet, bent. Profits are whole, so a slight term below 1 only breaks ties.
use bends;
use bent, slight from bends;
use data;

function input() {
    bends.choose(bend);
    data.read(inFileName);
    allPrizes = sum[p in data.prize](p);
}

function legTo(route, p) {
    return p == 0 ? data.depotDistance[route[p]] : data.distance[route[p - 1]][route[p]];
}

function model() {
    routes[0...data.nbTrucks] <- list(data.nbSites);
    decisions = routes;
    constraint disjoint[route in routes](route);

    for [t, route in routes] {
        local n <- count(route);
        driven[t] <- sum(1...n, p => data.distance[route[p - 1]][route[p]])
            + (n > 0 ? data.depotDistance[route[0]] + data.depotDistance[route[n - 1]] : 0);
        constraint sum(route, s => data.weight[s]) <= data.capacity[t];
        local spent <- data.rate[t] * driven[t] + data.fixedCost[t] * (n > 0);
        earned[t] <- sum(route, s => data.prize[s]) - spent;
        gain[t] <- earned[t];

        // A truck may go beyond its range, at a price that no prize repays.
        if (bent("range")) gain[t] <- earned[t] - allPrizes * pow(max(0, driven[t] - data.reach[t]), 2);
        else constraint driven[t] <= data.reach[t];

        // A prize shrinks until the truck arrives.
        if (bent("decay")) {
            local arrival <- array(0...n, (p, now) => now + legTo(route, p));
            gain[t] <- sum(0...n, p => data.prize[route[p]] - slight(arrival[p] / data.reach[t])) - spent;
        }

        // A fuller truck burns more.
        if (bent("load")) {
            local load <- array(0...n, (p, before) => before + data.weight[route[p]]);
            gain[t] <- earned[t] - slight(sum(1...n, p => legTo(route, p) * load[p - 1]) / data.capacity[t] / data.reach[t]);
        }
    }

    profit <- sum[e in earned](e);
    objective <- sum[g in gain](g);

    // The yard stays open until the last truck is back.
    if (bent("latest")) objective <- objective - slight(max[t, d in driven](d / data.reach[t]));

    // Neighbours in the file share an owner, who prefers to deal with one driver.
    if (bent("find")) {
        local fleet <- array(routes);
        objective <- objective - slight(sum[s in 1...data.nbSites](find(fleet, s - 1) != find(fleet, s)));
    }

    maximize objective;
    bends.checkChoice();
}

function output() {
    if (!bends.isSolved(lsSolution)) return;
    for [t, d in driven : d.value > data.reach[t]] throw "Truck " + t + " goes beyond its range.";
    data.report(solFileName, profit.value, map[route in routes](route.value));
}
