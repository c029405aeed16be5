export { SignInView as default } from '../../views/sign-in.tsx';

export const metadata = { title: 'Sign in' };
