"""Pesaran, Schuermann and Treutler (2005): from a global VAR to portfolio losses."""
