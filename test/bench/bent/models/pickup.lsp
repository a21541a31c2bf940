// Pickup and delivery, bent.
use bends;
use bent, slight from bends;
use data;

function input() {
    bends.choose(bend);
    data.read(inFileName);
    farthest = max[d in data.depotDistance](d);
}

function legTo(route, p) {
    return p == 0 ? data.depotDistance[route[p]] : data.distance[route[p - 1]][route[p]];
}

function model() {
    routes[0...data.nbVans] <- list(data.nbStops);
    decisions = routes;
    constraint partition[route in routes](route);

    for [v, route in routes] {
        local n <- count(route);
        local last <- route[n - 1];
        local home <- n > 0 ? data.depotDistance[last] : 0;
        for [pickup, delivery in data.deliveryOf] {
            constraint contains(route, pickup) == contains(route, delivery);
            constraint indexOf(route, pickup) <= indexOf(route, delivery);
        }
        driven[v] <- sum(1...n, p => data.distance[route[p - 1]][route[p]])
            + (n > 0 ? data.depotDistance[route[0]] + data.depotDistance[last] : 0);
        cost[v] <- driven[v];

        local load <- array(0...n, (p, before) => before + data.loaded[route[p]]);
        constraint and(0...n, p => load[p] <= data.capacity);

        local departure <- bent("departure") ? int(0, data.horizon) : 0;
        local begin <- array(0...n, (p, before) => max(data.ready[route[p]], p == 0
            ? departure + data.depotDistance[route[p]]
            : before + data.service[route[p - 1]] + data.distance[route[p - 1]][route[p]]));
        constraint n == 0 || begin[n - 1] + data.service[last] + data.depotDistance[last] <= data.horizon;

        // A stop may be late, at more than the price of one more trip.
        if (bent("lateness")) {
            lateness[v] <- sum(0...n, p => max(0, begin[p] - data.due[route[p]]));
            cost[v] <- driven[v] + 5 * farthest * lateness[v];
        } else constraint and(0...n, p => begin[p] <= data.due[route[p]]);

        // Drivers choose when to leave, and are paid from then on.
        if (bent("departure")) {
            cost[v] <- driven[v] + (n > 0 ? slight(home * (begin[n - 1] - departure) / data.horizon) : 0);
        }

        // A fuller van burns more.
        if (bent("load")) {
            cost[v] <- home + sum(0...n, p => legTo(route, p) * (1 + slight(p == 0 ? 0 : load[p - 1] / data.capacity)));
        }

        // No parcel rides for longer than its two windows allow anyway.
        if (bent("ride")) for [pickup, delivery in data.deliveryOf] {
            local ride <- contains(route, pickup) && contains(route, delivery)
                ? begin[indexOf(route, delivery)] - begin[indexOf(route, pickup)]
                : 0;
            constraint ride <= data.due[delivery] - data.ready[pickup];
        }
    }

    totalDistance <- sum[d in driven](d);
    objective <- sum[c in cost](c);

    // Drivers want days of like length.
    if (bent("balance")) objective <- objective + slight(max[d in driven](d) - min[d in driven](d));

    minimize objective;
    bends.checkChoice();
}

function output() {
    if (!bends.isSolved(lsSolution)) return;
    if (bent("lateness") && sum[late in lateness](late.value) > 0) throw "A stop is late.";
    data.report(solFileName, totalDistance.value, map[route in routes](route.value));
}
