export { SleepView as default } from '../../views/sleep.tsx';

export const metadata = { title: 'Sleep planner' };
