"""The Wilkie scenario generator of Şahin et al. (2023): prices, then wages and interest."""
