// Capacitated vehicle routing, bent.
use bends;
use bent, slight from bends;
use data;

function input() {
    bends.choose(bend);
    data.read(inFileName);
    customers = 0...data.nbCustomers;
    trucks = 0...data.nbTrucks;
    demand[c in customers] = data.demand[c + 1];
    depotDistance[c in customers] = data.distanceBetween(0, c + 1);
    distance[a in customers][b in customers] = data.distanceBetween(a + 1, b + 1);
    farthest = max[d in depotDistance](d);
}

function legTo(route, p) {
    return p == 0 ? depotDistance[route[p]] : distance[route[p - 1]][route[p]];
}

function model() {
    routes[t in trucks] <- list(data.nbCustomers);
    decisions = routes;
    constraint partition[t in trucks](routes[t]);

    for [t, route in routes] {
        local n <- count(route);
        local load <- sum(route, c => demand[c]);
        local home <- n > 0 ? depotDistance[route[n - 1]] : 0;
        driven[t] <- sum(1...n, p => distance[route[p - 1]][route[p]])
            + (n > 0 ? depotDistance[route[0]] + depotDistance[route[n - 1]] : 0);
        cost[t] <- driven[t];

        // A truck may be overloaded, at more than the price of one more trip.
        if (bent("overload")) cost[t] <- driven[t] + 3 * farthest * pow(max(0, load - data.capacity), 2);
        else constraint load <= data.capacity;

        // A fuller truck burns more.
        if (bent("load")) {
            local delivered <- array(0...n, (p, before) => before + demand[route[p]]);
            cost[t] <- home + sum(0...n, p =>
                legTo(route, p) * (1 + slight((load - delivered[p] + demand[route[p]]) / data.capacity)));
        }

        // Roads fill up as the day goes on.
        if (bent("traffic")) {
            local clock <- array(0...n, (p, now) => now + legTo(route, p) * (1 + slight(min(1, now / farthest))));
            cost[t] <- home + (n > 0 ? clock[n - 1] : 0);
        }
    }

    totalDistance <- sum[d in driven](d);
    objective <- sum[c in cost](c);

    // Drivers want days of like length.
    if (bent("balance")) objective <- objective + slight(max[d in driven](d) - min[d in driven](d));

    // The trucks that the demand needs in any case must leave.
    if (bent("used")) for [t in 0...ceil(sum[d in demand](d) / data.capacity)] constraint count(routes[t]) >= 1;

    // The first customer's goods need cooling, for the whole trip of their truck.
    if (bent("find")) objective <- objective + slight(array(driven)[find(array(routes), 0)]);

    minimize objective;
    bends.checkChoice();
}

function output() {
    if (!bends.isSolved(lsSolution)) return;
    data.report(solFileName, totalDistance.value, map[route in routes](route.value));
}
