export interface Signup {
  name: string;
  email: string;
}

export function readSignup(form: FormData): Signup {
  const text = (field: string): string => String(form.get(field) ?? "").trim();
  return { name: text("name"), email: text("email").toLowerCase() };
}

export function faultsOf({ name, email }: Signup): Partial<Signup> {
  const faults: Partial<Signup> = {};
  if (!/^\P{Cc}{1,100}$/u.test(name)) faults.name = "Give your name, in up to 100 characters.";
  if (email.length > 254 || !/^[^\s@\p{Cc}]+@[\p{L}\d-]+(?:\.[\p{L}\d-]+)+$/u.test(email)) {
    faults.email = "Give an address such as you@example.com.";
  }
  return faults;
}
