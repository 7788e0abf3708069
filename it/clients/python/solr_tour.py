"""pysolr's part of the client matrix. Arguments: Solr's URL, core, role, password."""

import json
import sys

import pysolr


def search(solr: pysolr.Solr) -> None:
    options = {"facet": "true", "facet.field": "kind", "stats": "true", "stats.field": "price", "hl": "true", "hl.fl": "name"}
    # A query this long is sent as a form.
    found = solr.search("name:mountain" + " " * 1100, sort="price asc", **options)
    print(f"found: [{', '.join(hit['id'] for hit in found)}]")
    print("facet:", found.facets["facet_fields"]["kind"][0])
    print("max:", found.stats["stats_fields"]["price"]["max"])
    print("highlight:", found.highlighting["b"]["name"][0])
    print("groups:", len(solr.search("*:*", **{"group": "true", "group.field": "kind"}).grouped["kind"]["groups"]))
    print("spelling:", solr.search("name:jasmin", search_handler="spell").spellcheck["suggestions"][1]["suggestion"][0])
    suggested = solr.search("morn", search_handler="suggest").raw_response["suggest"]
    print("suggestion:", suggested["names"]["morn"]["suggestions"][0]["term"])
    print("term:", solr.suggest_terms(["kind"], "b")["kind"][0][0])
    faceted = solr.search("*:*", **{"json.facet": "{kinds: {terms: kind}}"})
    print("buckets:", len(faceted.raw_response["facets"]["kinds"]["buckets"]))


def write(solr: pysolr.Solr) -> None:
    solr.add([{"id": "d", "name": "Roasted twig"}], commit=True)
    print("added:", solr.search("id:d").docs[0]["name"])
    solr.delete(id="d")
    solr.commit()
    print("left:", len(list(solr.search("*:*", sort="id asc", rows=2, cursorMark="*"))))


def fail(solr: pysolr.Solr) -> None:
    try:
        solr.search("colour:red")
    except pysolr.SolrError as error:
        print(f"error {str(error).split('HTTP ')[1][:3]}: {error}")


def tour(url: str, core: str, role: str, password: str) -> None:
    solr = pysolr.Solr(f"{url}/{core}", auth=(role, password))
    search(solr)
    write(solr)
    print("ping:", json.loads(solr.ping(wt="json"))["status"])
    admin = pysolr.SolrCoreAdmin(url.replace("//", f"//{role}:{password}@") + "/admin/cores?wt=json")
    print("core:", json.loads(admin.status(core))["status"][core]["name"])
    fail(solr)
    fail(pysolr.Solr(f"{url}/{core}", auth=(role, "wrong")))


if __name__ == "__main__":
    tour(*sys.argv[1:])
