// Unit commitment: forty plants meet the demand of 36 hours, with start-up costs, ramps and least running times.
use draws;

function model() {
    draws.start(seed);
    local n = 40;
    local hours = 36;
    local most[p in 0...n] = draws.between(50, 400);
    for [p in 0...n] {
        local rate = draws.between(15, 30);
        local idling = draws.between(2, 6) * most[p];
        local startUp = draws.between(5, 25) * most[p];
        local leastRun = draws.between(2, 7);
        isOn[p][h in 0...hours] <- bool();
        power[p][h in 0...hours] <- float(0, most[p]);
        starts[p][h in 0...hours] <- h == 0 ? isOn[p][h] : max(0, isOn[p][h] - isOn[p][h - 1]);
        for [h in 0...hours] {
            constraint power[p][h] <= most[p] * isOn[p][h];
            constraint power[p][h] >= 0.4 * most[p] * isOn[p][h];
            constraint sum[g in max(0, h - leastRun + 1)..h](starts[p][g]) <= isOn[p][h];
            if (h > 0) constraint abs(power[p][h] - power[p][h - 1]) <= 0.5 * most[p];
            cost[p][h] <- rate * power[p][h] + idling * isOn[p][h] + startUp * starts[p][h];
        }
    }
    for [h in 0...hours] {
        local demand = round(sum[p in 0...n](most[p]) * (0.55 + 0.25 * sin(h / 3.8) + draws.between(-4, 4) / 100));
        constraint sum[p in 0...n](power[p][h]) == demand;
        constraint sum[p in 0...n](most[p] * isOn[p][h]) >= 1.1 * demand;
    }
    minimize sum[p in 0...n][h in 0...hours](cost[p][h]);
}
