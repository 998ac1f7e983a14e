"""Invented exports, in the shapes that banks' systems give them."""

import numpy as np
import pandas as pd

NACE = "01.11 10.71 16.10 22.29 25.62 28.29 35.11 41.20 43.21 45.11 46.90 47.11 49.41 55.10 56.10"
NACE = [*NACE.split(), "62.01", "68.20", "86.21"]
GRADES = np.array(["1", "2", "3", "4", "5", "6", "7", "8", "9", "10"])


def histories(firms, periods, intercept, seed):
    """Rows up to each firm's default, with a latent `risk` and a shock for each period."""
    rng = np.random.default_rng(seed)
    rows = pd.MultiIndex.from_product([range(firms), range(periods)], names=["firm", "time"])
    rows = rows.to_frame(index=False)
    rows["risk"] = rng.normal(size=firms)[rows.firm] + 0.3 * rng.normal(size=len(rows))
    rows = rows[rows.time >= rng.integers(-periods, periods - 1, firms)[rows.firm]]
    shock = 0.3 * rng.normal(size=periods)[rows.time]
    rows["default"] = rng.random(len(rows)) < np.exp(intercept + 0.8 * rows.risk + shock)
    rows["since"] = rows.groupby("firm").default.cummax().groupby(rows.firm).cumsum()
    return rows.reset_index(drop=True), rng


def german_panel(path, firms=900, frequency="QE", periods=24):
    """From German Excel. A defaulted firm stays for two more periods, in the class D."""
    rows, rng = histories(firms, periods, -4.4 if frequency == "QE" else -5.2, 1)
    rows = rows[rows.since <= 3]
    size, failed = rng.lognormal(13, 1.2, firms)[rows.firm], rows.since > 0
    grade = GRADES[np.clip(4.5 + 1.8 * rows.risk, 0, 9).astype(int)]
    dates = pd.date_range("2015-01-01", periods=periods, freq=frequency).strftime("%d.%m.%Y")
    equity = (0.3 - 0.1 * rows.risk + 0.1 * rng.normal(size=len(rows))).round(3)
    table = {
        "Kundennummer": rows.firm.map("{:07}".format),
        "Stichtag": dates[rows.time],
        "NACE-Code": rng.choice(NACE, firms)[rows.firm],
        "Ratingklasse": np.where(failed, "D", np.where(rows.firm % 40 == 0, "NR", grade)),
        "Kreditart": rng.choice(["Darlehen", "Kontokorrent", "Bürgschaft"], firms)[rows.firm],
        "Inanspruchnahme (€)": [f"{x:,.2f}".translate({44: 46, 46: 44}) for x in size / 4],
        "LGD in %": rng.choice([25, 40, 55], firms)[rows.firm],
        "Umsatz": (size * rng.lognormal(0, 0.3, len(rows))).round(),
        "Eigenkapitalquote": equity.mask(rng.random(len(rows)) < 0.05),
        "PLZ": rng.integers(10_000, 99_999, firms)[rows.firm],
        "Ausfall": np.where(failed, "ja", "nein"),
        "Einzelwertberichtigung": np.where(failed, size / 10, 0).round(2),
        "Feld 17": np.where(failed, size / 20, np.nan).round(2),
    }
    text = pd.DataFrame(table).to_csv(sep=";", decimal=",", index=False, lineterminator="\r\n")
    path.write_bytes(f"Firmenkunden, Stand 2021\r\n\r\n{text}".encode("cp1252"))
    return path


def small_annual_panel(path, firms=260, periods=8):
    """Some twenty defaults, no exposure, and a status that is the firm's final outcome."""
    rows, rng = histories(firms, periods, -4.6, 2)
    rows = rows[rows.since <= 1]
    sectors = ["Retail", "R&D", "Farming", "Building", "Transport"]
    table = {
        "Company": "F" + rows.firm.astype(str),
        "Year": 2012 + rows.time,
        "Sector": rng.choice(sectors, firms, p=[0.4, 0.02, 0.08, 0.3, 0.2])[rows.firm],
        "Leverage": (0.6 + 0.1 * rows.risk + 0.05 * rng.normal(size=len(rows))).round(3),
        "Audited": rng.choice(["yes", "no"], firms, p=[0.98, 0.02])[rows.firm],
        "Status": np.where(rows.groupby("firm").default.transform("any"), "Bankrupt", "Active"),
    }
    pd.DataFrame(table).to_csv(path, index=False)
    return path


def loan_tape(path, loans=2500):
    """One row a loan. No loan defaults in its first months."""
    rng = np.random.default_rng(3)
    risk = rng.normal(size=loans)
    start = pd.Timestamp("2012-01-01") + pd.to_timedelta(rng.integers(0, 2900, loans), "D")
    wait = 200 + rng.exponential(9000 * np.exp(-0.8 * risk)).clip(0, 9999).round()
    life = rng.integers(400, 2200, loans)
    stop = start + pd.to_timedelta(np.minimum(wait, life), "D")
    over = stop <= pd.Timestamp("2019-12-31")
    failed, amount = over & (wait < life), rng.lognormal(11.5, 1, loans).round(-2)
    industries = ["Retail", "Construction", "Manufacturing", "Services", "Mining", "Media"]
    table = {
        "Loan ID": np.arange(loans) + 50_000,
        "Customer No": rng.integers(1000, 2500, loans),
        "Origination Date": start.strftime("%m/%d/%Y"),
        "Closed Date": stop.strftime("%m/%d/%Y").where(over & ~failed),
        "Default Date": stop.strftime("%m/%d/%Y").where(failed),
        "Loan Status": np.where(failed, "Charged Off", np.where(over, "Fully Paid", "Current")),
        "Original Amount": [f"${value:,.0f}" for value in amount],
        "Risk Grade": np.array([*"ABCDEFG"])[np.clip(3 + 1.3 * risk, 0, 6).astype(int)],
        "Industry": rng.choice(industries, loans, p=[0.3, 0.25, 0.2, 0.22, 0.01, 0.02]),
        "Product": rng.choice(["Term loan", "Revolver"], loans),
        "Interest Rate": [f"{value:.2f}%" for value in 6 + risk + rng.normal(0, 0.5, loans)],
        "Secured": rng.choice(["Y", "N"], loans),
        "Term (months)": life // 30,
        "Charge-off Amount": np.where(failed, 0.4 * amount, 0),
    }
    pd.DataFrame(table).to_csv(path, index=False)
    return path
