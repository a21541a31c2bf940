// Vehicle routing with time windows, bent.
use bends;
use bent, slight from bends;
use data;

function input() {
    bends.choose(bend);
    data.read(inFileName);
    customers = 0...data.nbCustomers;
    for [c in customers] {
        demand[c] = data.demand[c + 1];
        ready[c] = data.ready[c + 1];
        due[c] = data.due[c + 1];
        service[c] = data.service[c + 1];
        depotDistance[c] = data.distanceBetween(0, c + 1);
    }
    distance[a in customers][b in customers] = data.distanceBetween(a + 1, b + 1);
    farthest = max[d in depotDistance](d);
    horizon = data.due[0];
}

function legTo(route, p) {
    return p == 0 ? depotDistance[route[p]] : distance[route[p - 1]][route[p]];
}

function model() {
    routes[0...data.nbTrucks] <- list(data.nbCustomers);
    decisions = routes;
    constraint partition[route in routes](route);

    for [t, route in routes] {
        local n <- count(route);
        local last <- route[n - 1];
        local home <- n > 0 ? depotDistance[last] : 0;
        constraint sum(route, c => demand[c]) <= data.capacity;
        driven[t] <- sum(1...n, p => distance[route[p - 1]][route[p]])
            + (n > 0 ? depotDistance[route[0]] + depotDistance[last] : 0);
        cost[t] <- driven[t];

        local departure <- bent("departure") ? int(0, horizon) : 0;
        local begin <- array(0...n, (p, before) => max(ready[route[p]], p == 0
            ? departure + depotDistance[route[p]]
            : before + service[route[p - 1]] + distance[route[p - 1]][route[p]]));
        back[t] <- n > 0 ? begin[n - 1] + service[last] + depotDistance[last] : 0;
        constraint back[t] <= horizon;

        // A service may be late, at more than the price of one more trip.
        if (bent("lateness")) cost[t] <- driven[t] + 3 * farthest * sum(0...n, p => max(0, begin[p] - due[route[p]]));
        else constraint and(0...n, p => begin[p] <= due[route[p]]);

        // Drivers choose when to leave, and are paid from then on.
        if (bent("departure")) cost[t] <- driven[t] + slight(home * (back[t] - departure) / horizon);

        // Tolls rise during the day.
        if (bent("tolls")) cost[t] <- home + sum(0...n, p => legTo(route, p) * (1 + slight(begin[p] / horizon)));

        // A truck burns more with the empties that it has collected.
        if (bent("load")) {
            local collected <- array(0...n, (p, before) => before + demand[route[p]]);
            cost[t] <- home + sum(0...n, p => legTo(route, p) * (1 + slight(collected[p] / data.capacity)));
        }

        // A second timing: in snow, driving takes twice as long, and so may the day.
        if (bent("snow")) {
            local inSnow <- array(0...n, (p, before) =>
                max(ready[route[p]], before + 2 * legTo(route, p)) + service[route[p]]);
            constraint and(0...n, p => inSnow[p] <= 2 * due[route[p]] + service[route[p]]);
        }
    }

    totalDistance <- sum[d in driven](d);
    objective <- sum[c in cost](c);

    // The depot stays open until the last truck is back.
    if (bent("latest")) objective <- objective + slight(farthest * max[b in back](b) / horizon);

    minimize objective;
    bends.checkChoice();
}

function output() {
    if (!bends.isSolved(lsSolution)) return;
    data.report(solFileName, totalDistance.value, map[route in routes](route.value));
}
