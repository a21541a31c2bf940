// Clustering, bent.
use bends;
use bent, slight from bends;
use data;

function input() {
    bends.choose(bend);
    data.read(inFileName);
    if (nbClusters == nil) nbClusters = max(4, floor(data.nbPoints / 15));
}

function spreadAlong(cluster, axis) {
    local size <- count(cluster);
    local centre <- size == 0 ? 0 : sum(cluster, i => data.point[i][axis]) / size;
    return sum(cluster, i => pow(data.point[i][axis] - centre, 2));
}

function model() {
    clusters[0...nbClusters] <- set(data.nbPoints);
    decisions = clusters;
    constraint partition[cluster in clusters](cluster);

    spreadOf[k, cluster in clusters] <- sum[axis in 0...data.nbDimensions](spreadAlong(cluster, axis));
    spread <- sum[s in spreadOf](s);
    objective <- spread;

    // The widest cluster counts a little more.
    if (bent("widest")) objective <- spread + slight(max[s in spreadOf](s));

    // Clusters of like size are preferred.
    if (bent("balance")) {
        local imbalance <- max[cluster in clusters](count(cluster)) - min[cluster in clusters](count(cluster));
        objective <- spread * (1 + slight(imbalance / data.nbPoints));
    }

    // An empty cluster never helps.
    if (bent("used")) for [cluster in clusters] constraint count(cluster) >= 1;

    // Neighbours in the file are best kept together.
    if (bent("find")) {
        local all <- array(clusters);
        local nbSplit <- sum[i in 1...data.nbPoints](find(all, i - 1) != find(all, i));
        objective <- spread + slight(nbSplit / data.nbPoints);
    }

    minimize objective;
    bends.checkChoice();
}

function output() {
    if (!bends.isSolved(lsSolution)) return;
    data.report(solFileName, spread.value, map[cluster in clusters](cluster.value));
}
