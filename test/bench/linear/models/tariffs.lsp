// Plants supply customers through depots. Each lane has a tariff whose rate falls with the volume.
use draws;

function lane(from, to, most) {
    local rate = 1 + draws.distance(from, to) / 100;
    local flow <- float(0, most);
    costs.add(piecewise({0, 10, 40, 150, 1000}, {0, 40 * rate, 85 * rate, 173 * rate, 513 * rate}, flow));
    return flow;
}

function model() {
    draws.start(seed);
    costs = {};
    local plants = draws.points(6);
    local depots = draws.points(15);
    local customers = draws.points(60);
    local demand[c in 0...60] = draws.between(10, 60);
    inbound[p in 0...6][d in 0...15] <- lane(plants[p], depots[d], 450);
    outbound[d in 0...15][c in 0...60] <- lane(depots[d], customers[c], demand[c]);
    for [p in 0...6] constraint sum[d in 0...15](inbound[p][d]) <= 450;
    for [d in 0...15] {
        local received <- sum[p in 0...6](inbound[p][d]);
        constraint received == sum[c in 0...60](outbound[d][c]);
        constraint received <= 400;
    }
    for [c in 0...60] constraint sum[d in 0...15](outbound[d][c]) == demand[c];
    minimize sum[cost in costs](cost);
}
