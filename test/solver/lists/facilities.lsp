// Capacitated facility location, with a set of customers for each site and a cost that grows with its load.
use points;

function model() {
    points.generate(size);
    sites[s in 0...ceil(size / 4)] <- set(size);
    constraint partition(sites);
    for [s, site in sites] {
        local load <- points.loadOf(site);
        constraint load <= 150;
        cost[s] <- 600 * (count(site) > 0) + 20 * sqrt(load) + sum(site, i => points.distance[s][i]);
    }
    minimize sum[c in cost](c);
}
