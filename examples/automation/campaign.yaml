# From a folder of days to toas.tim and campaign.html. Run it again as days arrive: only they are timed.
input: data/*.ar
train: true         # makes the template and the model once; -Retrain makes new ones
wideband: true      # fits each day's DM
# polarization: true    # fits the receiver's response; needs all four products
plots: [Residuals]
output: campaign
