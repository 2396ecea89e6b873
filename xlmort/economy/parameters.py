"""The cascade's parameters, and the presets from Tables 1-3 of Şahin et al. (2023)."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Wilkie:
    """Yearly rates, with independent standard normal z:

    inflation  q(t) = mu_q + a_q (q(t-1) - mu_q) + sigma_q z
    wages      w(t) = d_w1 q(t) + d_w2 q(t-1) + mu_w + wn(t),  wn(t) = a_w wn(t-1) + sigma_w z
    interest   c(t) = mu_c + cn(t),  cn(t) = a_c cn(t-1) + sigma_c z                       in the "ar1" model
               c(t) = w_c cm(t) + mu_c exp(cn(t)),  cm(t) = d_c q(t) + (1 - d_c) cm(t-1)   in the "inflation" model

    A starting value that is None leaves its series at the long-run centre.
    """

    mu_q: float = 0.1012
    a_q: float = 0.8860
    sigma_q: float = 0.1289
    d_w1: float = 0.2242
    d_w2: float = 0.4127
    # Table 2 prints a mean of -0.5361 and an autoregression of 0.5358, under which wages fall 47% a year.
    mu_w: float = 0.05358
    a_w: float = -0.5361
    sigma_w: float = 0.1176
    interest_model: str = "ar1"
    mu_c: float = 0.1173
    a_c: float = 0.8032
    sigma_c: float = 0.0546
    w_c: float = 1.0
    d_c: float = 0.035
    q_0: float | None = None
    wn_0: float = 0.0
    c_0: float | None = None
    cm_0: float | None = None

    def without_wages(self) -> "Wilkie":
        """No wage growth, so that factors discount at interest alone."""
        return replace(self, d_w1=0.0, d_w2=0.0, mu_w=0.0, sigma_w=0.0, wn_0=0.0)

    def with_volatility(self, factor: float) -> "Wilkie":
        return replace(
            self, sigma_q=self.sigma_q * factor, sigma_w=self.sigma_w * factor, sigma_c=self.sigma_c * factor
        )


DEFAULT_PRESET = "sahin"
PRESETS = {
    DEFAULT_PRESET: Wilkie(),
    "sahin_printed": Wilkie(mu_w=-0.5361, a_w=0.5358),
    "sahin_historical": Wilkie(mu_q=0.3365),
    # Table 3 prints ln mu_c = -0.8610.
    "sahin_inflation_linked": Wilkie(interest_model="inflation", mu_c=0.42273913, a_c=0.9810, sigma_c=0.5255),
}
