"""The whole path on ENEA's real spectra, which each way of running the site must pass."""

import pytest

from tests.support.servers import eventually


def check_main_path(site, reference_data):
    def upload(name, **fields):
        content = (reference_data / "mirrors" / name).read_bytes()
        return site.upload("lab_a", name, content, sample="glass", **fields)

    conic = upload(
        "California10D_Rns_clean.dat", quantity="sun_conic", incidence_deg=10, acceptance_mrad=12.3
    )
    sphere = upload("California10D_Rh_clean.dat", quantity="hemispherical", incidence_deg=8)
    assert site.result_of("lab_a", sphere)["solar_weighted"] == pytest.approx(0.936751, abs=2e-6)
    result = site.result_of("lab_a", conic)
    assert result["solar_weighted"] == pytest.approx(0.934228, abs=2e-6)
    assert result["fits"][0]["model"] == "tis_e"
    assert result["fits"][0]["sigma_nm"] == pytest.approx(2.42109, rel=0.01)

    def settled():
        comparison = site.call("coordinator", "/api/v1/campaigns/demo-open/comparison/").json()
        return comparison["up_to_date"] and comparison

    labs = [lab for cell in eventually(settled)["cells"] for lab in cell["labs"]]
    compared = [lab["value"] for lab in labs if lab["code"] == result["entry"]]
    assert pytest.approx(0.936751, abs=2e-6) in compared
    assert pytest.approx(0.934228, abs=2e-6) in compared

    spectrum = f"/api/v1/spectra/{result['id']}/"
    for hidden in (spectrum, f"{spectrum}file/", "/api/v1/campaigns/demo-open/comparison/"):
        assert site.call("lab_b", hidden).status_code == 404

    slug = site.call("developer", "/api/v1/materials/").json()["results"][0]["slug"]
    query = {"collector": "eurotrough", "latitude": 37.09, "longitude": -2.36, "altitude": 500}

    def answered():
        answer = site.call(
            "developer", f"/api/v1/materials/{slug}/field-reflectance/", params=query
        )
        return answer.status_code != 202 and answer.json()

    field = eventually(answered)
    assert field["mean_incidence_deg"] == pytest.approx(34.359, abs=0.1)
    assert field["provenance"]["version"] == 1
