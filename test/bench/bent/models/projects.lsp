// The makespan when each task in turn starts as early as it fits. Successors must come later in the file.
function serialMakespan(duration, successors, need, capacityAt) {
    local release[t in 0...duration.count()] = 0;
    local used = {};
    local makespan = 0;
    for [t, days in duration] {
        local begin = release[t];
        local time = begin;
        while (time < begin + days) {
            if (used[time] == nil) used[time] = map[amount in need[t]](0);
            if (or[r, amount in need[t]](used[time][r] + amount > capacityAt(r, time))) begin = time + 1;
            time += 1;
        }
        for [day in begin...begin + days][r, amount in need[t]] used[day][r] += amount;
        for [next in successors[t]] release[next] = max(release[next], begin + days);
        makespan = max(makespan, begin + days);
    }
    return makespan;
}
