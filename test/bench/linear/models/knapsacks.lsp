// A knapsack in ten dimensions, whose profits follow the weights.
use draws;

function model() {
    draws.start(seed);
    local n = 250;
    local weight[d in 0...10][i in 0...n] = draws.between(1, 1000);
    take[i in 0...n] <- bool();
    for [d in 0...10]
        constraint sum[i in 0...n](weight[d][i] * take[i]) <= round(sum[i in 0...n](weight[d][i]) / 4);
    maximize sum[i in 0...n]((round(sum[d in 0...10](weight[d][i]) / 10) + draws.between(0, 500)) * take[i]);
}
