// Twenty commodities share arcs that cost a fixed charge once they are built.
use draws;

function model() {
    draws.start(seed);
    local n = 20;
    local kinds = 20;
    local nodes = draws.points(n);
    local arcs = {};
    for [i in 0...n][j in 0...n : i != j] if (j == (i + 1) % n || draws.between(0, 2) == 0) arcs.add({i, j});
    local m = arcs.count();
    local length[a in 0...m] = draws.distance(nodes[arcs[a][0]], nodes[arcs[a][1]]);
    isBuilt[a in 0...m] <- bool();
    for [k in 0...kinds] {
        local source = draws.between(0, n - 1);
        local sink = (source + draws.between(1, n - 1)) % n;
        local amount = draws.between(5, 25);
        flow[k][a in 0...m] <- float(0, amount);
        for [i in 0...n] {
            local leaving <- sum[a in 0...m : arcs[a][0] == i](flow[k][a]);
            local entering <- sum[a in 0...m : arcs[a][1] == i](flow[k][a]);
            constraint leaving - entering == (i == source ? amount : i == sink ? -amount : 0);
        }
    }
    carried[a in 0...m] <- sum[k in 0...kinds](flow[k][a]);
    for [a in 0...m] constraint carried[a] <= draws.between(40, 90) * isBuilt[a];
    minimize sum[a in 0...m]((100 + length[a]) * (40 * isBuilt[a] + carried[a]));
}
