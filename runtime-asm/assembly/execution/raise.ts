// `assert`, `raise`, and names without a value.
import { asList, Fault, fail, is, isAbsent, Kind, MISSING, payloadOf, tagged, typeValue, Value } from "../core";

export function exceptionNew(given: Value): Value {
  return tagged(Kind.Exception, changetype<usize>(asList(given)));
}

export function exceptionArguments(exception: Value): Value {
  return tagged(Kind.Tuple, payloadOf(exception));
}

export function failAssertion(message: Value): void {
  fail(Fault.AssertionError, message == MISSING ? "" : "{s}", message);
}

function isRaisable(value: Value): bool {
  return is(value, Kind.Exception) || value == typeValue(Kind.Exception);
}

export function failRaise(exception: Value, cause: Value): void {
  if (exception == MISSING) fail(Fault.RuntimeError, "No active exception to reraise");
  if (!isRaisable(exception)) fail(Fault.TypeError, "exceptions must derive from BaseException");
  if (!isAbsent(cause) && !isRaisable(cause)) fail(Fault.TypeError, "exception causes must derive from BaseException");
  fail(Fault.Exception, is(exception, Kind.Exception) ? "{s}" : "", exception);
}

export function failUnbound(name: Value): void {
  fail(Fault.UnboundLocalError, "cannot access local variable {r} where it is not associated with a value", name);
}

export function failUndefined(name: Value): void {
  fail(Fault.NameError, "name {r} is not defined", name);
}
