// Forty items share one machine for 24 periods. Stocks are decisions, tied by balances.
use draws;

function model() {
    draws.start(seed);
    local items = 40;
    local periods = 24;
    for [i in 0...items] {
        local setupCost = draws.between(300, 1200);
        local setupTime = draws.between(10, 50);
        local holding = draws.between(1, 5);
        local demand[t in 0...periods] = t < 3 && draws.between(0, 2) == 0 ? 0 : draws.between(20, 180);
        for [t in 0...periods] {
            local rest = sum[u in t...periods](demand[u]);
            make[i][t] <- float(0, rest);
            stock[i][t] <- float(0, rest);
            setup[i][t] <- bool();
            constraint make[i][t] <= rest * setup[i][t];
            constraint (t > 0 ? stock[i][t - 1] : 0) + make[i][t] - stock[i][t] == demand[t];
            load[t][i] <- make[i][t] + setupTime * setup[i][t];
            cost[i][t] <- setupCost * setup[i][t] + holding * stock[i][t];
        }
    }
    for [t in 0...periods] constraint sum[i in 0...items](load[t][i]) <= 125 * items;
    minimize sum[i in 0...items][t in 0...periods](cost[i][t]);
}
