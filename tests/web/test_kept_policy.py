from allocator.api.workspace import KEPT_POLICY
from tests.allocation.made_up import mpan


def test_the_service_takes_up_a_policy_that_is_kept_while_it_runs(client, workspace):
    def llfc():
        asked = {"on": "2025-06-01", "rows": [{"mpan": mpan(), "profile_class": "01"}]}
        return client.post("/api/check", json=asked).json()["results"][0]["llfc"]

    assert llfc() is None
    (workspace.home / KEPT_POLICY).write_text(
        "distributor,tariff,llfc\n17,Domestic Aggregated or CT with Residual,100\n"
    )
    assert llfc() == "100"
