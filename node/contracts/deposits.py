# Credits the deposits that validators have seen on an EVM chain. Its owner, `resolutions`, is the only caller.
import currency

credited = Hash()

Deposited = LogEvent("Deposited", {"to": indexed(str), "transaction": indexed(str), "amount": decimal})


# A log is credited once, even if validators whose settings have changed come to describe it differently.
@export
def credit(body: dict):
    log = (body["chain"], body["contract"], body["transaction"], body["index"])
    assert not credited[log], "This log has been credited already"
    credited[log] = True
    amount = decimal(body["amount"])
    currency.issue(amount=amount, to=body["account"])
    Deposited({"to": body["account"], "transaction": body["transaction"], "amount": amount})
