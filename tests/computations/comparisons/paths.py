"""The pages of hemispherical `glass`."""


def key_of(rr):
    return rr.campaign.conditions.get(quantity="hemispherical").id


def cell_page(rr):
    return f"/campaigns/{rr.campaign.slug}/comparison/samples/glass/{key_of(rr)}/"


def result_page(rr, lab):
    return f"/campaigns/{rr.campaign.slug}/review/results/glass/{key_of(rr)}/{lab.entry.code}/"
