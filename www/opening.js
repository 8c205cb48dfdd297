// In the optimised site, scripts/finish-site.mjs puts the answers for the opening example here.
